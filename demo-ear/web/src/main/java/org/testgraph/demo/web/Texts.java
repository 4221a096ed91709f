package org.testgraph.demo.web;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validator;
import java.util.Comparator;
import java.util.Optional;

/** Checks typed text against the entities' own constraints, for the page and the API alike. */
@ApplicationScoped
public class Texts {
  private static final int LONGEST_CHECKED = 1000;

  @Inject Validator validator;

  /** Drops the blanks around a text, the no-break and zero-width kinds too. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }

  /** What is wrong with a value for an entity's attribute, such as "must not be empty". */
  public Optional<String> complaint(Class<?> entity, String attribute, String text) {
    if (text.codePoints()
        .anyMatch(
            c ->
                Character.isISOControl(c)
                    || Character.getType(c) == Character.SURROGATE
                    || c == 0xFFFE
                    || c == 0xFFFF)) {
      return Optional.of("must not contain control characters or line breaks");
    }
    // The start of a huge text fails the length check just as well, and cannot overflow a pattern.
    String start = text.substring(0, Math.min(text.length(), LONGEST_CHECKED));
    return validator.validateValue(entity, attribute, start).stream()
        .map(ConstraintViolation::getMessage)
        .max(Comparator.naturalOrder());
  }
}
