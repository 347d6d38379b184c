"""How traffic uses lanes, and the cyclic flow model that predicts its delay."""
