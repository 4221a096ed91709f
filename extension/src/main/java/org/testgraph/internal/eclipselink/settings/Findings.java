package org.testgraph.internal.eclipselink.settings;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** The effects that an audit found, each with the first setting that has it. */
public final class Findings {
  private final Map<Effect, String> causes = new EnumMap<>(Effect.class);

  public boolean has(Effect effect) {
    return causes.containsKey(effect);
  }

  public boolean isEmpty() {
    return causes.isEmpty();
  }

  void add(Set<Effect> effects, String setting) {
    for (Effect effect : effects) {
      causes.putIfAbsent(effect, setting);
      effect.implied().forEach(implied -> causes.putIfAbsent(implied, setting));
    }
  }

  public Findings and(Findings other) {
    other.causes.forEach(causes::putIfAbsent);
    return this;
  }

  @Override
  public String toString() {
    return causes.toString();
  }
}
