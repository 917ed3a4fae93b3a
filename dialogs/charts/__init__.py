"""Charts for a phone screen. No meaning rests on colour alone, and the colours are safe for colour-blind readers."""
