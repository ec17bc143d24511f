"""Plants and numbers as text: reading what is typed, and writing it back."""
