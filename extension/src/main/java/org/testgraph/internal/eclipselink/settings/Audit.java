package org.testgraph.internal.eclipselink.settings;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.RemoveListener;
import org.testgraph.internal.eclipselink.settings.Decisions.Setting;

/**
 * Reads the settings of a descriptor, a mapping or a session, and tells what they leave to the
 * provider. It is cheap enough for each call, so it also sees what was set after the unit's start.
 */
public final class Audit {
  private final Decisions decisions;
  private final Map<Class<?>, Set<String>> listenerMethods = new ConcurrentHashMap<>();

  public Audit() {
    this(Decisions.KNOWN);
  }

  Audit(Decisions decisions) {
    this.decisions = decisions;
  }

  public Findings of(Object subject) {
    Findings findings = new Findings();
    inspect(subject, findings);
    return findings;
  }

  void inspect(Object subject, Findings findings) {
    List<Setting> settings = decisions.settingsOf(subject.getClass());
    if (settings == null) {
      findings.add(Effect.ofUnknown(), subject.getClass().getName());
      return;
    }
    for (Setting setting : settings) {
      Object value = read(setting, subject);
      if (value != null && isSet(value)) {
        apply(setting, subject, value, findings);
      }
    }
  }

  private void apply(Setting setting, Object subject, Object value, Findings findings) {
    String name = setting.field().getName();
    Decision decision = setting.decision();
    if (decision instanceof Decision.WhenSet whenSet) {
      findings.add(whenSet.effects(), name);
    } else if (decision instanceof Decision.Judged judged) {
      findings.add(judged.judge().effects(this, subject, value), name);
    } else {
      for (Object each : value instanceof Collection<?> many ? many : List.of(value)) {
        if (!(decision instanceof Decision.OneOf known)) {
          inspect(each, findings);
        } else if (!isOneOf(each.getClass(), known.simpleNames())) {
          findings.add(Effect.ofUnknown(), each.getClass().getName());
        }
      }
    }
  }

  private static boolean isOneOf(Class<?> type, Set<String> simpleNames) {
    return (type.getName().startsWith(Decisions.ECLIPSELINK)
            || type.getEnclosingClass() == RemoveListener.class)
        && simpleNames.contains(type.getSimpleName());
  }

  private static @Nullable Object read(Setting setting, Object subject) {
    try {
      return setting.field().get(subject);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean isSet(Object value) {
    if (value instanceof Collection<?> many) {
      return !many.isEmpty();
    }
    if (value instanceof Map<?, ?> map) {
      return !map.isEmpty();
    }
    return value instanceof Number number ? number.longValue() != 0 : !Boolean.FALSE.equals(value);
  }

  /** The events that a listener has a method of its own for, and not just its adapter's. */
  Set<String> eventsOf(Object listener, Class<?> eventType, Class<?> adapter) {
    return listenerMethods.computeIfAbsent(
        listener.getClass(),
        type ->
            Stream.of(type.getMethods())
                .filter(method -> method.getDeclaringClass() != adapter)
                .filter(method -> List.of(method.getParameterTypes()).equals(List.of(eventType)))
                .map(Method::getName)
                .collect(Collectors.toSet()));
  }
}
