package org.testgraph;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says what happens to an entity when the one that this association refers to is removed. It wins
 * over the mapping, and yields to {@link EntityPersister#onRemove}.
 *
 * <pre>{@code
 * @ManyToOne(optional = false)
 * @OnRemove(RemoveAction.CASCADE)
 * private Post post;   // removing a Post removes its Comments
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface OnRemove {

  /** What happens to the entity that has the association. */
  RemoveAction value();
}
