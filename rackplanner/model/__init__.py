"""Frozen data and pure edits: plan in, plan out."""
