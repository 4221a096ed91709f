package org.testgraph;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.inject.Qualifier;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Qualifies the {@link EntityPersister} and {@link Fixture} beans, and the application's own
 * EntityManager producer for them if it has one. Spring needs it only to name a unit.
 *
 * <pre>{@code
 * @Inject @TestGraph EntityPersister persister;
 * @Inject @TestGraph(unitName = "billing") Fixture billing;
 * }</pre>
 */
@Qualifier
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER, ElementType.TYPE})
public @interface TestGraph {

  /** The persistence unit to work on; needed only where the application has several. */
  String unitName() default "";

  /** Stands for the qualifier in a programmatic look-up. */
  final class Literal extends AnnotationLiteral<TestGraph> implements TestGraph {
    private static final long serialVersionUID = 1L;

    /** The qualifier with no unit name. */
    public static final Literal INSTANCE = new Literal("");

    /** The value of the qualifier's only member. */
    private final String unitName;

    private Literal(String unitName) {
      this.unitName = unitName;
    }

    /** Returns the qualifier for the named unit. */
    public static Literal of(String unitName) {
      return new Literal(requireNonNull(unitName, "unitName"));
    }

    @Override
    public String unitName() {
      return unitName;
    }
  }
}
