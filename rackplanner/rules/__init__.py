"""The one definition of a valid plan, and the advice that follows from it."""
