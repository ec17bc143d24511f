"""What makes a panel teach: its guide, its links and files, and the glossary."""
