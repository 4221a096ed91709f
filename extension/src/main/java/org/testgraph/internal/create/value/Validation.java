package org.testgraph.internal.create.value;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.store.Store;

/** Asks a unit's Bean Validation about values and objects. */
public interface Validation {

  /** For an application without Bean Validation. */
  Validation NONE =
      new Validation() {
        @Override
        public Optional<Boolean> accepts(Annotations of, @Nullable Object value) {
          return Optional.empty();
        }

        @Override
        public List<Violation> violations(Object entity) {
          return List.of();
        }

        @Override
        public List<Violation> violationsIn(RuntimeException failure) {
          return List.of();
        }

        @Override
        public boolean knowsMoreOf(Class<?> type) {
          return false;
        }
      };

  /**
   * A broken constraint.
   *
   * @param property its dotted name; empty for a constraint on the class
   */
  record Violation(Object entity, String property, String reason) {}

  /** Whether a property may have the value; empty if there is nobody to ask. */
  Optional<Boolean> accepts(Annotations of, @Nullable Object value);

  /** What the provider would find before it inserts the object. */
  List<Violation> violations(Object entity);

  /** What the provider has found, if that is why it failed. */
  List<Violation> violationsIn(RuntimeException failure);

  /** Whether XML or groups may give the class other constraints than its annotations show. */
  boolean knowsMoreOf(Class<?> type);

  static Validation of(Store store) {
    return store
        .model()
        .shared(
            Validation.class,
            () -> {
              try {
                Class.forName(
                    "jakarta.validation.Validator", false, Validation.class.getClassLoader());
                return BeanValidation.of(store);
              } catch (ClassNotFoundException absent) {
                return NONE;
              }
            });
  }
}
