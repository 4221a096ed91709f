package org.testgraph.internal.cdi.bean;

import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.util.TypeLiteral;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;

/**
 * The application's set-up beans, which have the type {@code UnaryOperator<EntityPersister>} and
 * the qualifier {@code @TestGraph}.
 */
public final class SetUpBeans {
  public static final Type TYPE = new TypeLiteral<UnaryOperator<EntityPersister>>() {}.getType();

  private final Queue<Bean<?>> beans = new ConcurrentLinkedQueue<>();

  public void note(Bean<?> bean) {
    if (bean.getTypes().stream().anyMatch(TYPE::equals)
        && Producers.unitName(bean.getQualifiers()).isPresent()) {
      beans.add(bean);
    }
  }

  public boolean isEmpty() {
    return beans.isEmpty();
  }

  /**
   * The set-up bean that the module sees and whose qualifier has this unit name, if there is such a
   * bean.
   */
  @SuppressWarnings("unchecked") // only beans of this type are noted
  public Optional<UnaryOperator<EntityPersister>> find(
      String unitName, ClassLoader module, BeanManager manager, BeanInstances instances) {
    Set<Bean<?>> candidates =
        beans.stream()
            .filter(bean -> bean.getQualifiers().contains(TestGraph.Literal.of(unitName)))
            .filter(bean -> Producers.isVisible(bean, module))
            .collect(Collectors.toSet());
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    try {
      Object setUp = instances.get(manager.resolve(candidates), TYPE, manager);
      return Optional.of((UnaryOperator<EntityPersister>) setUp);
    } catch (AmbiguousResolutionException several) {
      throw new GraphException(
          "There are several UnaryOperator<EntityPersister> beans with the same @TestGraph qualifier, in %s. Keep one, or make one an alternative."
              .formatted(Producers.origins(candidates)));
    }
  }
}
