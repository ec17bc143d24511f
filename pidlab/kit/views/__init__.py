"""The widgets. They show a panel's state, and hold none of their own."""
