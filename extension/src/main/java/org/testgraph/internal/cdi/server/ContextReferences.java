package org.testgraph.internal.cdi.server;

import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceContextType;
import jakarta.persistence.SynchronizationType;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.cdi.module.DeclaredUnit;

/** The persistence contexts that an application's classes declare. */
public final class ContextReferences {
  private final Map<Class<?>, List<ContextReference>> byClass = new ConcurrentHashMap<>();
  private final ReferenceEntries entries = new ReferenceEntries();
  private volatile boolean allOrdinary = true;

  /** The references that the annotations of a class and of its superclasses declare. */
  public static List<ContextReference> declaredBy(Class<?> type) {
    List<ContextReference> references = new ArrayList<>();
    try {
      for (Class<?> each = type; each != null; each = each.getSuperclass()) {
        read(each, "", references);
        for (Field field : each.getDeclaredFields()) {
          read(field, each.getName() + "/" + field.getName(), references);
        }
        for (Method setter : each.getDeclaredMethods()) {
          read(setter, each.getName() + "/" + property(setter.getName()), references);
        }
      }
    } catch (LinkageError unusable) {
      return List.of(); // the server cannot inject such a class either
    }
    return references;
  }

  private static void read(
      AnnotatedElement element, String defaultName, List<ContextReference> references) {
    for (PersistenceContext context :
        element.getDeclaredAnnotationsByType(PersistenceContext.class)) {
      references.add(
          new ContextReference(
              context.name().isEmpty() ? defaultName : context.name(),
              context.unitName(),
              context.type() == PersistenceContextType.EXTENDED,
              context.synchronization() == SynchronizationType.UNSYNCHRONIZED));
    }
  }

  private static String property(String setter) {
    return setter.length() > 3 && setter.startsWith("set")
        ? Character.toLowerCase(setter.charAt(3)) + setter.substring(4)
        : setter;
  }

  public void note(Class<?> type) {
    if (!byClass.containsKey(type)) {
      List<ContextReference> references =
          Stream.concat(entries.of(type).stream(), declaredBy(type).stream()).toList();
      byClass.put(type, references);
      if (!references.stream().allMatch(ContextReference::isOrdinary)) {
        allOrdinary = false;
      }
    }
  }

  boolean areAllOrdinary() {
    return allOrdinary;
  }

  public List<ContextReference> of(@Nullable Class<?> type) {
    return type == null ? List.of() : byClass.getOrDefault(type, List.of());
  }

  /** The references of a class that may be to the unit. */
  List<ContextReference> of(@Nullable Class<?> type, DeclaredUnit unit) {
    return of(type).stream().filter(each -> each.mayBeTo(unit)).toList();
  }

  Stream<ContextReference> all() {
    return byClass.values().stream().flatMap(List::stream);
  }

  /**
   * The references to the unit that the nearest caller declares. A bean that declares no
   * persistence context works in its caller's context. No standard API shows that context, so the
   * stack is searched.
   */
  List<ContextReference> ofNearestCaller(DeclaredUnit unit) {
    StackWalker walker = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    return walker.walk(frames -> ofNearest(frames.iterator(), unit));
  }

  /**
   * Whether the EJB that WildFly is running declares an extended context. An EJB must not use the
   * extended context of its caller, because in a transaction of its own it would write the caller's
   * pending changes.
   */
  boolean isExtendedInCurrentEjb(DeclaredUnit unit) {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames ->
                frames
                    .takeWhile(frame -> !frame.getClassName().startsWith("org.jboss.as.ejb3."))
                    .flatMap(frame -> inheritedOrOwn(frame.getDeclaringClass()))
                    .anyMatch(reference -> reference.extended() && reference.mayBeTo(unit)));
  }

  /**
   * The references of a class and of its subclasses, because the running method may be one that the
   * bean inherits.
   */
  private Stream<ContextReference> inheritedOrOwn(Class<?> type) {
    return byClass.entrySet().stream()
        .filter(entry -> !entry.getValue().isEmpty())
        .filter(entry -> !type.isInterface() && type.isAssignableFrom(entry.getKey()))
        .flatMap(entry -> entry.getValue().stream());
  }

  private List<ContextReference> ofNearest(
      Iterator<StackWalker.StackFrame> frames, DeclaredUnit unit) {
    while (frames.hasNext()) {
      StackWalker.StackFrame frame = frames.next();
      List<ContextReference> references = of(frame.getDeclaringClass(), unit);
      if (!references.isEmpty() || beginsTransaction(frame)) {
        return references;
      }
    }
    return List.of();
  }

  /**
   * Whether the frame's method leaves its caller's transaction, and so its caller's persistence
   * context. Annotations are compared as text, so that neither the EJB nor the JTA API is needed.
   */
  private boolean beginsTransaction(StackWalker.StackFrame frame) {
    Class<?> type = frame.getDeclaringClass();
    if (!byClass.containsKey(type)) {
      return false;
    }
    Stream<Method> methods =
        Stream.of(type.getDeclaredMethods())
            .filter(method -> method.getName().equals(frame.getMethodName()));
    return Stream.<AnnotatedElement>concat(methods, Stream.of(type))
        .flatMap(element -> Stream.of(element.getAnnotations()))
        .map(Annotation::toString)
        .filter(
            text -> text.matches("@jakarta\\.(ejb|transaction)\\.Transaction(Attribute|al)\\(.*"))
        .limit(1)
        .anyMatch(text -> text.contains("REQUIRES_NEW") || text.contains("NOT_SUPPORTED"));
  }
}
