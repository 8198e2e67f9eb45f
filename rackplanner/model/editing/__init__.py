"""Pure edits: plan in, plan out."""
