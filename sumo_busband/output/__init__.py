"""Results for people and programs: text, JSON and CSV. `report/` holds the page and its diagrams."""
