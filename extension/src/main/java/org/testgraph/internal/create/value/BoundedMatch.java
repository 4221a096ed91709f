package org.testgraph.internal.create.value;

import java.util.regex.Pattern;

/** Matches a text, but gives up where a pattern backtracks or recurses without end. */
enum BoundedMatch {
  YES,
  NO,
  TOO_HARD;

  private static final int MOST_READS = 100_000;

  static BoundedMatch of(Pattern pattern, String text) {
    try {
      return pattern.matcher(new Metered(text)).matches() ? YES : NO;
    } catch (Spent | StackOverflowError endless) {
      return TOO_HARD;
    }
  }

  private static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static final class Metered implements CharSequence {
    private final String text;
    private long readsLeft;

    Metered(String text) {
      this.text = text;
      readsLeft = MOST_READS + 20L * text.length();
    }

    @Override
    public char charAt(int index) {
      if (--readsLeft < 0) {
        throw new Spent();
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
