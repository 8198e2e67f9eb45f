"""What the user works the window with: menus, toolbar, and panels that fold away."""
