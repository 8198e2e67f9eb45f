"""Pick faces: adding one, changing one alone, and making one large enough."""
