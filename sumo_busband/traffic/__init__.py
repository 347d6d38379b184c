"""How traffic uses the streets, as the band models, the flow model and the diagrams all see it."""
