"""What slopes and walls share: β, k_h, and both signs of k_v."""
