package org.testgraph.internal.hibernate.mapping;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.RootClass;
import org.hibernate.mapping.ToOne;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.EntityTables;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;

/** Reads where the rows of an entity are stored, and how their types are told apart. */
public record TableReader(Function<String, EntityMapping> entities) {
  EntityTables tables(EntityMapping entity, List<Association> associations) {
    Map<String, ForeignKey> parts = new LinkedHashMap<>();
    for (MappedProperty property : entity.properties()) {
      if (property.value() instanceof Collection many
          && !many.isInverse()
          && !many.isOneToMany()
          && !(many.getElement() instanceof ToOne)) {
        Stream.ofNullable(LinkTables.ownerKey(entities.apply(many.getOwnerEntityName()), many))
            .forEach(key -> parts.put(property.name(), key));
      }
    }
    associations.stream()
        .filter(each -> each.storage() == Storage.JOIN_TABLE)
        .forEach(each -> parts.put(each.name(), each.tableFromReferrer().owner()));
    List<Key> ids = new ArrayList<>(entity.ids);
    Collections.reverse(ids);
    Column version =
        Features.countsVersions(entity)
            ? entity.columnsOf(entity.boot.getVersion().getValue()).columns().get(0)
            : null;
    Inheritance inheritance =
        entity.isTablePerClass()
            ? Inheritance.TABLE_PER_CLASS
            : entity.boot.getRootClass().hasSubclasses() || entity.boot.isForceDiscriminator()
                ? Inheritance.DISCRIMINATOR
                : Inheritance.NONE;
    Column discriminator = inheritance == Inheritance.DISCRIMINATOR ? discriminator(entity) : null;
    return new EntityTables(entity.id(), ids, version, inheritance, discriminator, parts);
  }

  /** The unique keys that the mapping declares in an entity's tables. */
  public static List<Key> uniqueKeys(EntityMapping entity) {
    List<org.hibernate.mapping.Table> tables = new ArrayList<>(entity.boot.getTableClosure());
    entity.boot.getJoinClosure().forEach(join -> tables.add(join.getTable()));
    List<Key> keys = new ArrayList<>();
    for (org.hibernate.mapping.Table table : tables) {
      table
          .getUniqueKeys()
          .values()
          .forEach(key -> keys.add(entity.names.key(table, key.getColumns())));
      table.getColumns().stream()
          .filter(org.hibernate.mapping.Column::isUnique)
          .forEach(column -> keys.add(entity.names.key(table, List.of(column))));
    }
    return keys;
  }

  /**
   * The column or SQL that tells a row's class. Without a discriminator column, a row belongs to
   * the lowest class whose table has the row.
   */
  private Column discriminator(EntityMapping entity) {
    RootClass root = entity.boot.getRootClass();
    Key id = entity.id();
    if (root.getDiscriminator() != null) {
      return root.getDiscriminator().getSelectables().get(0)
              instanceof org.hibernate.mapping.Formula formula
          ? new Column(id.table(), "", "(" + formula.getFormula() + ")")
          : entity.columnsOf(root.getDiscriminator()).columns().get(0);
    }
    List<PersistentClass> classes = new ArrayList<>(root.getSubclasses());
    classes.sort(Comparator.comparingInt(each -> -each.getTableClosure().size()));
    StringBuilder sql = new StringBuilder("CASE");
    for (PersistentClass each : classes) {
      Key own = entity.names.key(each.getTable(), each.getKey().getColumns());
      String same =
          IntStream.range(0, id.columns().size())
              .mapToObj(i -> own.sql("s.").get(i) + " = " + id.sql(id.table().sql() + ".").get(i))
              .collect(Collectors.joining(" AND "));
      sql.append(
          " WHEN EXISTS (SELECT 1 FROM %s s WHERE %s) THEN %d"
              .formatted(own.table().sql(), same, each.getSubclassId()));
    }
    return new Column(id.table(), "", sql + " ELSE " + root.getSubclassId() + " END");
  }

  /** The class that a value of {@link #discriminator} stands for; null if there is none. */
  public static @Nullable Class<?> classFor(EntityMapping entity, @Nullable Object discriminator) {
    RootClass root = entity.boot.getRootClass();
    String text =
        String.valueOf(
                discriminator instanceof BigDecimal number ? number.toBigInteger() : discriminator)
            .stripTrailing();
    Class<?> others = null;
    for (PersistentClass each : root.getSubclassClosure()) {
      if (text.equals(
          root.getDiscriminator() == null
              ? Integer.toString(each.getSubclassId())
              : each.getDiscriminatorValue())) {
        return each.getMappedClass();
      }
      others = each.isDiscriminatorValueNotNull() ? each.getMappedClass() : others;
    }
    return others;
  }
}
