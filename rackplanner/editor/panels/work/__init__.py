"""The work to be done: since an older plan, or pending in a plan in use."""
