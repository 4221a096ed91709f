package org.testgraph.internal.create.value;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.nodes.Choice;
import com.github.curiousoddman.rgxgen.nodes.FinalSymbol;
import com.github.curiousoddman.rgxgen.nodes.Group;
import com.github.curiousoddman.rgxgen.nodes.GroupRef;
import com.github.curiousoddman.rgxgen.nodes.Node;
import com.github.curiousoddman.rgxgen.nodes.NotSymbol;
import com.github.curiousoddman.rgxgen.nodes.Repeat;
import com.github.curiousoddman.rgxgen.nodes.Sequence;
import com.github.curiousoddman.rgxgen.nodes.SymbolSet;
import com.github.curiousoddman.rgxgen.visitors.NodeVisitor;
import com.github.curiousoddman.rgxgen.visitors.helpers.SymbolSetIndexer;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/**
 * Writes one text for a regular expression that RgxGen has parsed. Unlike RgxGen's own generator,
 * it can be steered to a length, and keeps to letters and digits where it may.
 */
final class RegexText implements NodeVisitor {
  private static final int PICKS = 24;

  /** For a class that leaves out all of ASCII, which is all that RgxGen knows. */
  private static final char BEYOND_ASCII = 'é';

  private final Random random;
  private final boolean plain;
  private final StringBuilder text = new StringBuilder();
  private final Map<Integer, String> groups = new HashMap<>();

  /** How many characters the repeats may still add, beyond their least. */
  private int spare;

  private RegexText(Random random, boolean plain, int spare) {
    this.random = random;
    this.plain = plain;
    this.spare = spare;
  }

  /** A text that is about {@code spare} characters longer than it has to be. */
  static String of(RgxGen regex, Random random, boolean plain, int spare) {
    RegexText writer = new RegexText(random, plain, spare);
    regex.visit(writer);
    return writer.text.toString();
  }

  @Override
  public void visit(SymbolSet node) {
    SymbolSetIndexer symbols = node.getSymbolSetIndexer();
    if (symbols.size() == 0) {
      text.append(BEYOND_ASCII);
      return;
    }
    char picked = symbols.get(random.nextInt(symbols.size()));
    for (int i = 0;
        plain && i < PICKS && (picked > 'z' || !Character.isLetterOrDigit(picked));
        i++) {
      picked = symbols.get(random.nextInt(symbols.size()));
    }
    text.append(picked);
  }

  @Override
  public void visit(Choice node) {
    node.getNodes()[random.nextInt(node.getNodes().length)].visit(this);
  }

  @Override
  public void visit(FinalSymbol node) {
    text.append(node.getValue());
  }

  @Override
  public void visit(Repeat node) {
    int count = 0;
    for (; count < node.getMin(); count++) {
      node.getNode().visit(this);
    }
    int left = random.nextBoolean() ? 0 : random.nextInt(Math.max(0, spare) + 1);
    for (; spare > left && count != node.getMax(); count++) {
      int length = text.length();
      int before = spare;
      node.getNode().visit(this);
      spare = before - Math.max(1, text.length() - length);
    }
  }

  @Override
  public void visit(Sequence node) {
    for (Node part : node.getNodes()) {
      part.visit(this);
    }
  }

  /** A negative look-around takes no text. */
  @Override
  public void visit(NotSymbol node) {}

  @Override
  public void visit(GroupRef node) {
    text.append(groups.getOrDefault(node.getIndex(), ""));
  }

  @Override
  public void visit(Group node) {
    int start = text.length();
    node.getNode().visit(this);
    groups.put(node.getIndex(), text.substring(start));
  }
}
