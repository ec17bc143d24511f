"""Lesson 5: λ and γ."""
