package org.testgraph.internal.eclipselink.mapping;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.VersionLockingPolicy;
import org.eclipse.persistence.internal.databaseaccess.DatasourcePlatform;
import org.eclipse.persistence.internal.descriptors.OptimisticLockingPolicy;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.UnidirectionalOneToManyMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.eclipse.persistence.tools.schemaframework.IndexDefinition;
import org.testgraph.internal.eclipselink.attribute.ListGetters;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.EntityTables;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.model.table.Table;

/** Turns EclipseLink's tables and fields into the model's, and remembers the way back. */
public final class TableReader {
  private final DatasourcePlatform platform;
  private final IdentityHashMap<Column, DatabaseField> fields = new IdentityHashMap<>();

  TableReader(AbstractSession session) {
    platform = session.getPlatform();
  }

  /** A column that comes from the schema gets a field that goes by its name. */
  public DatabaseField field(Column column) {
    DatabaseField known = fields.get(column);
    return known != null
        ? known
        : new DatabaseField(
            column.name(), new DatabaseTable(column.table().name(), column.table().schema()));
  }

  public Table table(DatabaseTable table) {
    return new Table(
        table.getTableQualifier(),
        table.getName(),
        table.shouldUseDelimiters(),
        table.getQualifiedNameDelimited(platform));
  }

  public Column column(DatabaseTable table, DatabaseField field) {
    return new Column(table(table), field.getName(), field.getNameDelimited(platform));
  }

  private Key key(DatabaseTable table, List<DatabaseField> of) {
    Key key = new Key(table(table), of.stream().map(field -> column(table, field)).toList());
    for (int i = 0; i < of.size(); i++) {
      fields.put(key.columns().get(i), of.get(i));
    }
    return key;
  }

  private ForeignKey foreignKey(DatabaseTable table, LinkFields.End end) {
    EntityMapping entity = end.entity();
    DatabaseTable referenced = entity.tableOf(end.referenced().get(0));
    Key id = key(referenced, end.byKey() ? entity.keyFields() : entity.keyFieldsIn(referenced));
    boolean shared =
        entity.keyFields().stream()
            .anyMatch(key -> entity.tenantProperty(key) != null && !end.referenced().contains(key));
    Key columns = key(table, end.columns());
    Key named = end.byKey() ? id : key(referenced, end.referenced());
    return new ForeignKey(entity.javaType(), columns, named, id, shared);
  }

  /**
   * A member that leaves a one-way list also loses its position, as it does when EclipseLink writes
   * the change.
   */
  LinkTable linkTable(LinkFields link, DatabaseMapping mapping) {
    DatabaseField position =
        mapping instanceof UnidirectionalOneToManyMapping list ? list.getListOrderField() : null;
    return new LinkTable(
        foreignKey(link.table(), link.owner()),
        foreignKey(link.table(), link.target()),
        key(link.table(), link.nullable()).columns(),
        position == null || !position.isNullable() ? null : column(link.table(), position));
  }

  /** The unique keys that the mapping declares in an entity's tables. */
  public List<Key> uniqueKeys(EntityMapping entity) {
    List<Key> keys = new ArrayList<>();
    for (DatabaseTable table : ListGetters.tables(entity.descriptor())) {
      for (List<String> names : uniqueColumns(table)) {
        keys.add(
            new Key(
                table(table),
                names.stream().map(name -> column(table, new DatabaseField(name))).toList()));
      }
    }
    for (MappedAttribute each : entity.attributes()) {
      if (each.mapping() instanceof AbstractDirectMapping basic && basic.getField().isUnique()) {
        DatabaseTable table = entity.tableOf(basic.getField());
        keys.add(new Key(table(table), List.of(column(table, basic.getField()))));
      }
    }
    return keys;
  }

  /** The column names of each unique constraint and index that is declared on a table. */
  static List<List<String>> uniqueColumns(DatabaseTable table) {
    return Stream.concat(
            table.getUniqueConstraints().values().stream().flatMap(List::stream),
            table.getIndexes().stream()
                .filter(IndexDefinition::isUnique)
                .map(IndexDefinition::getFields))
        .map(names -> names.stream().map(name -> name.strip().split("\\s+", 2)[0]).toList())
        .toList();
  }

  EntityTables tables(
      EntityMapping entity, List<Association> associations, LinkFieldsReader links) {
    ClassDescriptor descriptor = entity.descriptor();
    DatabaseTable first = ListGetters.tables(descriptor).get(0);
    List<DatabaseTable> tables =
        descriptor.hasMultipleTables() ? descriptor.getMultipleTableInsertOrder() : List.of(first);
    List<Key> ids = new ArrayList<>();
    tables.forEach(table -> ids.add(0, key(table, entity.keyFieldsIn(table))));

    Map<String, ForeignKey> parts = new LinkedHashMap<>();
    for (MappedAttribute attribute : entity.attributes()) {
      if (attribute.mapping() instanceof CollectionMapping elements
          && !attribute.isAssociation()
          && !attribute.isReadOnly()) {
        LinkFields entries = requireNonNull(links.entries(entity, elements));
        parts.put(attribute.name(), foreignKey(entries.table(), entries.owner()));
      }
    }
    for (Association association : associations) {
      if (association.storage() == Storage.JOIN_TABLE) {
        parts.put(association.name(), association.tableFromReferrer().owner());
      }
    }

    OptimisticLockingPolicy locking = descriptor.getOptimisticLockingPolicy();
    boolean counts =
        locking != null
            && locking.getClass() == VersionLockingPolicy.class
            && EntityMapping.same(first, locking.getWriteLockField().getTable());
    DatabaseField discriminator =
        descriptor.hasInheritance()
            ? descriptor.getInheritancePolicy().getClassIndicatorField()
            : null;
    Inheritance shared = discriminator == null ? Inheritance.BY_CONTENT : Inheritance.DISCRIMINATOR;
    return new EntityTables(
        key(first, entity.keyFields()),
        ids,
        counts ? column(first, locking.getWriteLockField()) : null,
        descriptor.hasTablePerClassPolicy()
            ? Inheritance.TABLE_PER_CLASS
            : descriptor.hasInheritance() ? shared : Inheritance.NONE,
        discriminator == null ? null : column(first, discriminator),
        parts);
  }
}
