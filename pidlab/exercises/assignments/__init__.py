"""What a lecturer sets: a choice of exercises with weights, and their own tasks and projects."""
