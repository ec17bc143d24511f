"""Lesson 7: higher-order PID."""
