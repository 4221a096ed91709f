package org.testgraph.demo.web;

import java.util.ArrayList;
import java.util.List;
import org.testgraph.demo.domain.Config;

/** Says what a save has changed in a config. */
final class EditSummary {
  private EditSummary() {}

  static String of(Config stored, Config saved) {
    Draft before = Draft.of(stored);
    Draft after = Draft.of(saved);
    List<String> kept = before.getKeys().stream().filter(after.getKeys()::contains).toList();
    long changed =
        kept.stream().filter(key -> !before.address(key).equals(after.address(key))).count();
    List<String> parts = new ArrayList<>();
    addEmails(parts, changed, "changed");
    addEmails(parts, before.getKeys().size() - kept.size(), "deleted");
    addEmails(parts, after.getKeys().size() - kept.size(), "inserted");
    if (!before.getName().equals(after.getName())) {
      parts.add(0, "its name changed from " + before.getName());
    }
    if (parts.isEmpty()) {
      return "Nothing was changed, so "
          + after.getName()
          + " stays at version "
          + after.getVersion()
          + ".";
    }
    String last = parts.remove(parts.size() - 1);
    String changes = parts.isEmpty() ? last : String.join(", ", parts) + " and " + last;
    return "Saved "
        + after.getName()
        + " as version "
        + after.getVersion()
        + ", with "
        + changes
        + ".";
  }

  /** Only the first count has the noun: "1 Email deleted and 2 inserted". */
  private static void addEmails(List<String> parts, long number, String verb) {
    if (number > 0) {
      parts.add((parts.isEmpty() ? Outcome.count(number, "Email", "Emails") : number) + " " + verb);
    }
  }
}
