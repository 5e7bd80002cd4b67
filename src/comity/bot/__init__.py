"""One workflow run: settings, routing, visits, the sweep and the code of conduct's upkeep."""
