"""What the checks of footings and walls share: options, bearing capacity, and the verdict."""
