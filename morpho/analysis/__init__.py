"""From words to readings and back."""
