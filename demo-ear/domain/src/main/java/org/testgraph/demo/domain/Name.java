package org.testgraph.demo.domain;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** What the name of a parent, child or config must be. */
@NotBlank(message = "must not be empty")
@Size(max = Name.LENGTH, message = "must be at most {max} characters long")
@Constraint(validatedBy = {})
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Name {
  int LENGTH = 100;

  String message() default "is not a valid name";

  Class<?>[] groups() default {};

  Class<? extends Payload>[] payload() default {};
}
