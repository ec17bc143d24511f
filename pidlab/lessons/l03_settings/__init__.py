"""Lesson 3: from plant to model to settings."""
