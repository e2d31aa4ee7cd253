"""What a character carries: grants, the bag, the outfit and corrections."""
