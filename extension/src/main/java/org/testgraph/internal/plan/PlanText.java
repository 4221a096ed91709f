package org.testgraph.internal.plan;

import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.testgraph.Plan;

/** Renders a plan. */
final class PlanText {
  private static final String EMPTY = "Nothing to do";

  private PlanText() {}

  static String rows(Plan.Rows rows) {
    String more = rows.count() > rows.firstIds().size() ? ", ..." : "";
    String ids =
        rows.firstIds().isEmpty() ? "" : " [" + String.join(", ", rows.firstIds()) + more + "]";
    String unmapped = rows.count() == 1 ? "row" : "rows";
    String name = rows.entityType() == Object.class ? unmapped : rows.entityType().getSimpleName();
    return rows.count() + " " + name + ids;
  }

  static String tree(Plan plan) {
    StringJoiner lines = new StringJoiner("\n").setEmptyValue(EMPTY);
    plan.steps().forEach(step -> lines.add("  ".repeat(step.depth()) + step));
    plan.blockers().forEach(blocker -> lines.add(blocker.toString()));
    return lines.toString();
  }

  static String mermaid(Plan plan) {
    StringJoiner lines = new StringJoiner("\n  ").add("flowchart TD");
    Map<Integer, String> lastAtDepth = new HashMap<>();
    int number = 0;
    for (Plan.Step step : plan.steps()) {
      String node = "n" + number++;
      lines.add(node + "[" + quoted(step.action() + " " + rows(step)) + "]");
      if (step.depth() > 0) {
        lines.add(lastAtDepth.get(step.depth() - 1) + " -->|" + quoted(step.via()) + "| " + node);
      }
      lastAtDepth.put(step.depth(), node);
    }
    for (Plan.Blocker blocker : plan.blockers()) {
      String label = "BLOCKED by " + rows(blocker) + " via " + blocker.via();
      lines.add("n" + number++ + "{{" + quoted(label) + "}}");
    }
    if (number == 0) {
      lines.add("n0[" + quoted(EMPTY) + "]");
    }
    return lines.toString();
  }

  /** An id can hold any character, so all but the plainest become Mermaid's entity codes. */
  private static String quoted(String label) {
    StringBuilder text = new StringBuilder("\"");
    for (int c : label.codePoints().toArray()) {
      boolean plain = Character.isLetterOrDigit(c) || " .,-_[]()".indexOf(c) >= 0;
      text.append(plain ? Character.toString(c) : "#" + c + ";");
    }
    return text.append('"').toString();
  }
}
