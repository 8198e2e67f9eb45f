"""The paper's heuristics H1 and H2."""
