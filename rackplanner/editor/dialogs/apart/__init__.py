"""Dialogs for keeping products apart."""
