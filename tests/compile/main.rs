//! What the derives refuse, and the surroundings that their code compiles in.
