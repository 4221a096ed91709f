package org.testgraph.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Isolated;
import org.testgraph.internal.junit.RestoreExtension;

/**
 * Puts the whole database back after each test of a JUnit 5 or 6 class.
 *
 * <p>What a test and its {@code @BeforeEach} methods did is undone after its {@code @AfterEach}
 * methods, once its transaction has ended, and also if it failed. What {@code @BeforeAll} did lasts
 * for the class, {@code @Nested} classes included, and is undone after it. A test method may take a
 * {@link org.testgraph.Snapshot} or an {@link org.testgraph.EntityPersister} as a parameter. The
 * class does not run in parallel with any other.
 *
 * <p>The unit comes from Spring or from CDI, or else from a field that holds a persister, an
 * EntityManager or a factory.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(RestoreExtension.class)
@Isolated
public @interface RestoreDatabase {
  /** The persistence unit whose database is restored; needed only where there are several. */
  String unitName() default "";
}
