package org.testgraph.internal.attribute;

import java.util.List;

/**
 * The part of a merge that concerns values: basics, embeddables and element collections.
 *
 * @param <A> the provider's form of an attribute
 */
public interface ValueMerge<A> {
  /** The attributes that a merge copies from the object. */
  List<A> statedBy(Object entity);

  String nameOf(A attribute);

  /** Whether the object states the attribute, or states null for an embeddable that holds it. */
  boolean decides(Object entity, A attribute);

  /** Whether {@code base} has a place for the attribute, and a merge would change its value. */
  boolean wouldChange(A attribute, Object from, Object base);

  /**
   * Names the attributes on which two copies of one row disagree. Where the first copy says
   * nothing, the other copy is compared with the managed object.
   */
  default List<String> differences(Object first, Object other, Object managed) {
    return statedBy(other).stream()
        .filter(each -> wouldChange(each, other, decides(first, each) ? first : managed))
        .map(this::nameOf)
        .toList();
  }
}
