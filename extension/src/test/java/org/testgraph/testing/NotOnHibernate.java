package org.testgraph.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Skips a test, or leaves a field unmapped, for something that Hibernate itself cannot do. The
 * manual lists each such reason.
 */
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(NotOnHibernate.Condition.class)
public @interface NotOnHibernate {
  /** The reason, in words that docs/hibernate.md has too. */
  String value();

  /** Gives the reason to the report. */
  class Condition implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      return AnnotationSupport.findAnnotation(context.getElement(), NotOnHibernate.class)
          .filter(annotation -> Provider.isHibernate())
          .map(annotation -> ConditionEvaluationResult.disabled(annotation.value()))
          .orElse(ConditionEvaluationResult.enabled("it holds for this provider"));
    }
  }
}
