"""The work between two plans, in parts that each leave every rule holding."""
