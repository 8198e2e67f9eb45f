"""What a location list says is in the bins: pick faces, overstock and quantities."""
