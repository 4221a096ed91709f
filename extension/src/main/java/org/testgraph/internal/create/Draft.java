package org.testgraph.internal.create;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Journal;

/**
 * A new object that is to be completed, with the way by which the call came to it. A call may have
 * many thousands of drafts, so the collections that most drafts leave empty are immutable, and a
 * change replaces them.
 */
final class Draft {

  /** Who has had a hand in the object. */
  enum Maker {
    /** Just constructors have. */
    CONSTRUCTOR,
    RECIPE,
    /** The call's own values, or an earlier part of the test. */
    CALLER
  }

  final Object entity;
  final EntityType type;
  final Maker maker;
  final @Nullable Draft from;
  final String via;

  /** The object that needs this draft; null if that is not known. */
  final @Nullable Draft madeFor;

  /** The embeddables that the call has made for the object, by their names. */
  Map<String, Class<?>> embeddables = Map.of();

  /** By attribute name, what {@code withValue} has set and the caller has not changed. */
  final Map<String, GivenValues.Given> given = new HashMap<>();

  /** Whether {@link #given} came before the caller's values, and so lasts through all attempts. */
  boolean isPreset;

  /** The values that the call has made up, by attribute name. */
  final Map<String, @Nullable Object> madeUp = new HashMap<>();

  /** The attributes whose values a key ties to those of another row. */
  final Map<String, TiedValue> tied = new HashMap<>();

  /** The plain keys for which the call has a target. */
  Set<Association> plainLinks = Set.of();

  /** What fills the attributes that a callback has had the first chance to set. */
  List<Runnable> afterCallbacks = List.of();

  /** The object's number among the made-up objects of its hierarchy, from 0. */
  long serial;

  /** The optional attributes and links that the object must have all the same. */
  Set<String> wanted = Set.of();

  /**
   * The optional attributes that the call itself asks for. An element collection among them gets
   * one element.
   */
  Set<String> asked = Set.of();

  /** The targets that the call has chosen for links inside elements and map keys. */
  Map<Association, Object> inEntries = Map.of();

  /**
   * Whether {@code checkMapping} makes the object to test its mapping. Such a sample gets values
   * that show what a column loses, and does without an {@link #asked} value that cannot be made up.
   */
  boolean isSample;

  Draft(
      Object entity,
      EntityType type,
      Maker maker,
      @Nullable Draft from,
      String via,
      @Nullable Draft madeFor) {
    this.entity = entity;
    this.type = type;
    this.maker = maker;
    this.from = from;
    this.via = via;
    this.madeFor = madeFor;
  }

  static Draft root(Object entity, EntityType type, Maker maker) {
    return new Draft(entity, type, maker, /* from= */ null, /* via= */ "", /* madeFor= */ null);
  }

  void want(Collection<String> names) {
    wanted = with(wanted, names);
  }

  void ask(Collection<String> names) {
    asked = with(asked, names);
  }

  void noteEmbeddable(String name, Class<?> javaType) {
    embeddables = with(embeddables, name, javaType);
  }

  void notePlainLink(Association key) {
    plainLinks = with(plainLinks, List.of(key));
  }

  void noteInEntry(Association link, Object target) {
    inEntries = with(inEntries, link, target);
  }

  void fillAfterCallbacks(Runnable filling) {
    afterCallbacks = Groups.concat(afterCallbacks, List.of(filling));
  }

  private static <T> Set<T> with(Set<T> known, Collection<T> more) {
    return more.isEmpty()
        ? known
        : Set.copyOf(Stream.concat(known.stream(), more.stream()).toList());
  }

  private static <K, V> Map<K, V> with(Map<K, V> known, K key, V value) {
    Map<K, V> more = new HashMap<>(known);
    more.put(key, value);
    return Map.copyOf(more);
  }

  @Nullable Object get(Attribute attribute) {
    return attribute.accessor().get(entity);
  }

  void set(Attribute attribute, @Nullable Object value, Journal journal) {
    attribute.accessor().set(entity, value, journal);
  }

  /** The mapped attribute of that name, if there is one. */
  Stream<Attribute> attribute(String name) {
    return type.attributes().stream().filter(each -> each.name().equals(name));
  }

  /** Forgets what an earlier attempt has worked out. */
  void reset() {
    madeUp.clear();
    tied.clear();
    plainLinks = Set.of();
    afterCallbacks = List.of();
  }

  /** Whether {@code withValue} has set the attribute, or an embeddable around it. */
  boolean isGiven(String name) {
    int dot = name.lastIndexOf('.');
    return !given.isEmpty()
        && (given.containsKey(name) || (dot > 0 && isGiven(name.substring(0, dot))));
  }

  /** The nearest object of that class among this one and those that it was made for. */
  @Nullable Draft onTheWay(Class<?> javaType) {
    for (Draft each = this; each != null; each = each.madeFor) {
      if (javaType.isInstance(each.entity)) {
        return each;
      }
    }
    return null;
  }

  /** The way from the root, such as {@code Disk.host}. */
  String path() {
    Deque<String> names = new ArrayDeque<>();
    Draft each = this;
    for (; each.from != null; each = each.from) {
      names.addFirst(each.via);
    }
    names.addFirst(each.type.toString());
    return String.join(".", names);
  }
}
