package org.testgraph.internal.spring;

import jakarta.persistence.EntityManagerFactory;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.Order;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.internal.host.SetUps;

/** The application's beans of type {@code UnaryOperator<EntityPersister>}. */
final class SetUpBeans {
  private static final ResolvableType TYPE =
      ResolvableType.forClassWithGenerics(UnaryOperator.class, EntityPersister.class);

  private SetUpBeans() {}

  /** The beans that set a unit up. Beans with the same qualifier apply by their {@link Order}. */
  @SuppressWarnings("unchecked") // the beans were selected by this type
  static List<UnaryOperator<EntityPersister>> of(ListableBeanFactory beans, String unitName) {
    List<String> names =
        Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, TYPE))
            .sorted(Comparator.comparingInt(name -> orderOf(beans, name)))
            .toList();
    names.forEach(name -> checkUnit(beans, name));
    return SetUps.forUnit(
        unitName,
        unit ->
            names.stream()
                .filter(name -> Beans.qualifierOf(beans, name).equals(unit))
                .map(name -> (UnaryOperator<EntityPersister>) beans.getBean(name)));
  }

  private static int orderOf(ListableBeanFactory beans, String name) {
    Order order = beans.findAnnotationOnBean(name, Order.class);
    return order == null ? Ordered.LOWEST_PRECEDENCE : order.value();
  }

  /**
   * Refuses a bean that names an unknown unit, because a misspelt name would drop the bean's rules
   * in silence.
   */
  private static void checkUnit(ListableBeanFactory beans, String name) {
    String unit = Beans.qualifierOf(beans, name);
    if (unit.isEmpty()) {
      return;
    }
    String[] factories =
        BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, EntityManagerFactory.class);
    List<String> units = Stream.of(factories).map(each -> Beans.unitNameOf(beans, each)).toList();
    if (!units.contains(unit)) {
      throw new GraphException(
          "The bean '%s' sets up the unit '%s', and there is no such unit. Name one of %s in its @TestGraph."
              .formatted(name, unit, units));
    }
  }
}
