package org.testgraph.internal.eclipselink.settings;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.expressions.Expression;
import org.eclipse.persistence.expressions.ExpressionOperator;
import org.eclipse.persistence.internal.expressions.CompoundExpression;
import org.eclipse.persistence.internal.expressions.FieldExpression;
import org.eclipse.persistence.internal.expressions.ParameterExpression;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.queries.MappedKeyMapContainerPolicy;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DirectCollectionMapping;
import org.eclipse.persistence.mappings.ForeignReferenceMapping;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.RelationTableMechanism;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.ListGetters;

/**
 * Tells the criteria that EclipseLink builds from criteria that hide rows. EclipseLink keeps both
 * kinds in the same expressions, and its own criteria only ever compare keys and class indicators.
 */
final class Criteria {
  private Criteria() {}

  static boolean keepsEveryRow(ClassDescriptor descriptor, Expression criteria) {
    Set<String> keys = names(descriptor.getPrimaryKeyFields());
    for (var pairs : descriptor.getAdditionalTablePrimaryKeyFields().values()) {
      keys.addAll(names(pairs.keySet()));
      keys.addAll(names(pairs.values()));
    }
    return allTerms(criteria, term -> pairsColumns(term, keys) || namesClass(term, descriptor));
  }

  static boolean findsByKeyOnly(ClassDescriptor descriptor, DatabaseQuery query) {
    return query.getSelectionCriteria() == null
        || keepsEveryRow(descriptor, query.getSelectionCriteria());
  }

  static boolean followsKeysOnly(ForeignReferenceMapping mapping) {
    Expression criteria = mapping.getSelectionCriteria();
    Set<String> keys = names(keyColumns(mapping));
    if (mapping instanceof CollectionMapping many
        && many.getContainerPolicy() instanceof MappedKeyMapContainerPolicy map
        && map.getKeyMapping() instanceof OneToOneMapping key) {
      keys.addAll(names(keyColumns(key)));
    }
    return criteria == null || allTerms(criteria, term -> pairsColumns(term, keys));
  }

  private static List<DatabaseField> keyColumns(ForeignReferenceMapping mapping) {
    List<DatabaseField> columns = new ArrayList<>();
    RelationTableMechanism join = null;
    if (mapping instanceof OneToOneMapping one) {
      join = one.getRelationTableMechanism();
      if (join == null) {
        columns.addAll(one.getSourceToTargetKeyFields().keySet());
        columns.addAll(one.getSourceToTargetKeyFields().values());
      }
    } else if (mapping instanceof ManyToManyMapping many) {
      join = many.getRelationTableMechanism();
    } else if (mapping instanceof DirectCollectionMapping) {
      addAll(columns, mapping, "getSourceKeyFields", "getReferenceKeyFields");
    } else if (mapping instanceof OneToManyMapping
        || mapping instanceof AggregateCollectionMapping) {
      addAll(columns, mapping, "getSourceKeyFields", "getTargetForeignKeyFields");
    }
    if (join != null) {
      addAll(columns, join, "getSourceKeyFields", "getSourceRelationKeyFields");
      addAll(columns, join, "getTargetKeyFields", "getTargetRelationKeyFields");
    }
    return columns;
  }

  private static void addAll(List<DatabaseField> columns, Object source, String... getters) {
    for (String getter : getters) {
      columns.addAll(ListGetters.fields(source, getter));
    }
  }

  private static Set<String> names(Iterable<DatabaseField> columns) {
    Set<String> names = new HashSet<>();
    columns.forEach(column -> names.add(column.getName()));
    return names;
  }

  private static boolean allTerms(Expression criteria, Predicate<Expression> test) {
    return (criteria instanceof CompoundExpression both && is(both, ExpressionOperator.And))
        ? allTerms(both.getFirstChild(), test) && allTerms(both.getSecondChild(), test)
        : test.test(criteria);
  }

  private static boolean pairsColumns(Expression term, Set<String> columns) {
    return term instanceof CompoundExpression equal
        && is(equal, ExpressionOperator.Equal)
        && columns.contains(column(equal.getFirstChild()))
        && columns.contains(column(equal.getSecondChild()));
  }

  private static boolean namesClass(Expression term, ClassDescriptor descriptor) {
    DatabaseField indicator =
        descriptor.hasInheritance()
            ? descriptor.getInheritancePolicy().getClassIndicatorField()
            : null;
    return indicator != null
        && term instanceof CompoundExpression test
        && (is(test, ExpressionOperator.Equal) || is(test, ExpressionOperator.In))
        && indicator.getName().equals(column(test.getFirstChild()));
  }

  private static boolean is(CompoundExpression expression, int operator) {
    return expression.getOperator().getSelector() == operator;
  }

  /** The column that an operand reads, in the table or in the row that the query is run for. */
  private static @Nullable String column(Expression operand) {
    if (operand instanceof ParameterExpression parameter && !parameter.isProperty()) {
      return parameter.getField().getName();
    }
    return operand instanceof FieldExpression field ? field.getField().getName() : null;
  }
}
