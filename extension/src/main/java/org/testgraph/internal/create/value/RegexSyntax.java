package org.testgraph.internal.create.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites what only Java's regular expressions have in the syntax that RgxGen parses. The result
 * may match more or less than the original, which has the last word on each value.
 */
final class RegexSyntax {
  private static final Map<String, String> CLASSES =
      Map.ofEntries(
          Map.entry("Alpha|L|LC|Letter|Alphabetic|Latin|javaLetter|javaAlphabetic", "a-zA-Z"),
          Map.entry("Alnum|LD|Graph|Print|ASCII|all|BasicLatin|javaLetterOrDigit", "a-zA-Z0-9"),
          Map.entry("Lower|Ll|Lowercase|javaLowerCase", "a-z"),
          Map.entry("Upper|Lu|Uppercase|javaUpperCase", "A-Z"),
          Map.entry("Digit|N|Nd|javaDigit", "0-9"),
          Map.entry("XDigit|Hex_?Digit", "0-9a-f"),
          Map.entry("Punct|P|Punctuation", "!#%,:;"),
          Map.entry("Space|Blank|Z|Zs|White_?Space|javaWhitespace", " "),
          Map.entry("Cntrl|C|Cc", "\t"));

  private static final Pattern TOKEN =
      Pattern.compile(
          String.join(
              "|",
              "\\\\Q(?<quoted>.*?)(?:\\\\E|$)",
              "\\\\(?<sign>[pP])(?:\\{(?:Is|In)?(?<name>[^}]*)}|(?<letter>\\w))",
              "\\\\k<(?<reference>\\w+)>",
              "\\(\\?<(?<group>[a-zA-Z]\\w*)>",
              "\\(\\?(?:[a-zA-Z-]+[:)]|>)",
              "\\\\?."),
          Pattern.DOTALL);

  private final StringBuilder out = new StringBuilder();
  private final List<String> groups = new ArrayList<>();

  /** How many character classes are open. */
  private int depth;

  /** The depth of the class whose intersection is being left out, or 0. */
  private int intersected;

  private RegexSyntax() {}

  static String simplified(String regex) {
    RegexSyntax syntax = new RegexSyntax();
    for (Matcher token = TOKEN.matcher(regex); token.find(); ) {
      syntax.add(token, regex.substring(token.end()));
    }
    return syntax.out.toString();
  }

  private void add(Matcher token, String rest) {
    String text = token.group();
    if (text.equals("[")) {
      out.append(depth++ == 0 ? "[" : "");
    } else if (text.equals("]") && depth > 0) {
      intersected = intersected == depth ? 0 : intersected;
      out.append(--depth == 0 ? "]" : "");
    } else if (depth > 0 && intersected == 0 && text.equals("&") && rest.startsWith("&")) {
      intersected = depth;
    } else if (intersected == 0) {
      out.append(translate(token, rest));
    }
  }

  private String translate(Matcher token, String rest) {
    String text = token.group();
    if (token.group("quoted") != null) {
      return token.group("quoted").replaceAll("[^\\w\\s]", "\\\\$0");
    }
    if (token.group("sign") != null) {
      return characterClass(token);
    }
    if (text.equals("\\h")) {
      return " ";
    }
    if (depth > 0) {
      return text;
    }
    if (token.group("reference") != null) {
      return "\\" + (groups.indexOf(token.group("reference")) + 1);
    }
    if (token.group("group") != null || (text.equals("(") && !rest.startsWith("?"))) {
      groups.add(Objects.toString(token.group("group"), ""));
      return "(";
    }
    if (text.startsWith("(?")) {
      return text.endsWith(")") ? "" : "(?:";
    }
    return text.matches("[$^]|\\\\[AzZGbB]") ? "" : text;
  }

  private String characterClass(Matcher token) {
    String name =
        Objects.requireNonNullElse(token.group("name"), Objects.toString(token.group("letter")));
    boolean negated = token.group("sign").equals("P");
    String range =
        CLASSES.entrySet().stream()
            .filter(each -> name.matches(each.getKey()))
            .map(Map.Entry::getValue)
            .findAny()
            .orElse(null);
    if (range == null || (negated && depth > 0)) {
      return (negated ? "\\P{" : "\\p{") + name + "}";
    }
    return depth > 0 ? range : (negated ? "[^" : "[") + range + "]";
  }
}
