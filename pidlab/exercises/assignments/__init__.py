"""What a lecturer sets: a choice of exercises with weights, and tuning tasks of their own."""
