package org.testgraph.internal.hibernate.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.annotations.AnyDiscriminatorValue;
import org.hibernate.engine.spi.CascadingActions;
import org.hibernate.mapping.Any;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.UnknownMapping;

/** Finds the mappings whose references or rows no plan can follow. */
final class UnknownMappings {
  private UnknownMappings() {}

  static List<UnknownMapping> of(EntityMapping entity, LinkTables tables) {
    List<UnknownMapping> found = new ArrayList<>();
    String owner = entity.javaType().getSimpleName();
    for (String kind : Features.refused(entity)) {
      found.add(new UnknownMapping(owner, kind, /* target= */ null));
      for (MappedProperty each : entity.properties()) {
        targetsIn(each.value(), tables)
            .forEach(target -> found.add(new UnknownMapping(owner, kind, target)));
      }
    }
    for (MappedProperty property : entity.properties()) {
      String kind = kindOf(entity, property, tables);
      if (kind != null) {
        List<Class<?>> named =
            Stream.of(property.access().member().getAnnotationsByType(AnyDiscriminatorValue.class))
                .<Class<?>>map(AnyDiscriminatorValue::entity)
                .toList();
        List<Class<?>> targets =
            !named.isEmpty()
                ? named
                : property.value() instanceof Any
                    ? List.of(property.access().type())
                    : targetsIn(property.value(), tables);
        String name = owner + "." + property.name();
        found.add(new UnknownMapping(name, kind, /* target= */ null));
        targets.forEach(target -> found.add(new UnknownMapping(name, kind, target)));
      }
    }
    return found;
  }

  private static @Nullable String kindOf(
      EntityMapping entity, MappedProperty property, LinkTables tables) {
    Value value = property.value();
    if (value instanceof Collection many) {
      boolean refers = !targetsIn(many, tables).isEmpty();
      if (many.isArray()) {
        return "an array as its collection";
      }
      boolean cascades =
          property.property().getCascadeStyle().doCascade(CascadingActions.REMOVE)
              || !(many.getElement() instanceof ToOne);
      if (refers
          && cascades
          && !many.isOneToMany()
          && UnitMapping.isSoftDeleted(entity.persister().getFactory(), many)) {
        return "@SoftDelete on join rows that cascade, or on elements that refer to entities";
      }
      if (many.getElement() instanceof Any) {
        return "@ManyToAny";
      }
      if (!many.isInverse()
          && (many.getKey().hasFormula() || many.getCollectionTable().isAbstractUnionTable())) {
        return "a key that is in no one table";
      }
      value = many.getElement();
      if (MappedProperty.within(value).stream().anyMatch(inner -> inner.value() instanceof Any)) {
        return "@Any";
      }
    }
    if (value instanceof Component component
        && !MappedProperty.isOpen(component)
        && !targetsIn(component, tables).isEmpty()) {
      return "an association inside an embeddable that has subclasses, a type of its own or no"
          + " plain constructor";
    }
    if (value instanceof ToOne
        && Names.columns(value).isEmpty()
        && value.getSelectables().stream().anyMatch(each -> !each.isFormula())
        && (property.isInserted() || property.isUpdated())) {
      return "a join formula beside a join column";
    }
    boolean inKey = entity.isInId(property) && value instanceof BasicValue;
    if (inKey
        && Names.columns(value).stream()
            .anyMatch(
                column -> column.getCustomWrite() != null || column.getCustomRead() != null)) {
      return "@ColumnTransformer on its id";
    }
    if (inKey && value.getType() instanceof JdbcMapping type && ColumnType.hasOwnSql(type)) {
      return "a @JdbcType with SQL of its own on its id";
    }
    return value instanceof Any ? "@Any" : null;
  }

  private static List<Class<?>> targetsIn(Value value, LinkTables tables) {
    if (value instanceof Collection many) {
      return targetsIn(many.getElement(), tables);
    }
    if (value instanceof Component component) {
      return component.getProperties().stream()
          .flatMap(each -> targetsIn(each.getValue(), tables).stream())
          .toList();
    }
    EntityMapping target = tables.target(value);
    return value instanceof Any
        ? List.of(Object.class)
        : target == null ? List.of() : List.of(target.javaType());
  }
}
