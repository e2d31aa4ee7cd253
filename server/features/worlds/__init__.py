"""Operations on worlds that need more than one world in memory."""
