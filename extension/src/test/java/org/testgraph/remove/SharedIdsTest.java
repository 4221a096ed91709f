package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** Two tables of a hierarchy can each have a row with one id, and neither goes for the other. */
class SharedIdsTest {
  @RegisterExtension static final Unit unit = new Unit(SharedIdsTest.class);

  @Entity(name = "Pet")
  @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
  abstract static class Pet {
    @Id Long id;
  }

  @Entity(name = "Cat")
  static class Cat extends Pet {}

  @Entity(name = "Dog")
  static class Dog extends Pet {}

  @ParameterizedTest
  @CsvSource({"Cat, Dog", "Dog, Cat"})
  void everyWayToDeleteOneOfThemIsRefused(String older, String newer) {
    unit.skipJudging();
    unit.sql("INSERT INTO %s (id) VALUES (2)".formatted(older));
    Fixture checkpoint = unit.persister().checkpoint();
    Fixture fixture = unit.persister().fixture();
    Pet pet = newer.equals("Cat") ? new Cat() : new Dog();
    pet.id = 1L;
    fixture.persist(pet);
    unit.sql("UPDATE %s SET id = 1".formatted(older));

    for (Runnable call :
        List.<Runnable>of(() -> unit.persister().remove(pet), fixture::close, checkpoint::close)) {
      assertThat(unit.refused(call)).hasMessageContainingAll("Cat", "Dog", "both have the id 1");
    }
  }
}
