package org.testgraph.random;

import jakarta.persistence.EntityManager;
import java.nio.file.Path;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** How one provider spells the features of a random model, and what else only it can do. */
interface Flavour {
  static Flavour current() {
    return Provider.isHibernate() ? new HibernateFlavour() : new EclipseLinkFlavour();
  }

  String imports();

  /** What every entity of the model has on its class. */
  String annotations(RandomModel model);

  /** Empty for a feature that is standard, or that needs none. */
  String annotation(EntitySpec type, Feature feature);

  /** What an inverse collection of these members has on it. */
  default String onCollection(EntitySpec members) {
    return "";
  }

  /** The fields for the columns {@code tenancy} and {@code gone}, as far as they are mapped. */
  String flags(EntitySpec type);

  /** Weaves or enhances the class files under {@code folder}, if the tests are to run so. */
  void prepare(Class<?> model, Path folder) throws Exception;

  Unit configure(Unit unit);

  /** Forgets all that an earlier run has left in the provider. */
  void reset(Unit unit);

  /** Listens to the changes in the unit's context, where work by id so cannot be proven. */
  void listen(Unit unit);

  boolean hasHook(RandomModel model);

  /** Runs the work as if every entity had the hook. */
  void withHook(EntityManager em, Runnable work);
}
