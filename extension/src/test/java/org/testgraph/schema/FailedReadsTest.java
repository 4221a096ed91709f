package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.sql.SQLException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;
import org.testgraph.testing.Warnings;

/** A read of the schema that has failed does not count as "nothing is there". */
class FailedReadsTest {
  @AutoClose
  final Unit unit =
      new Unit(FailedReadsTest.class)
          .migrated(
              "CREATE TABLE Owner (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, ownerId BIGINT NOT NULL REFERENCES Owner"
                  + " (id) ON DELETE CASCADE)",
              "INSERT INTO Owner VALUES (50), (60)",
              "INSERT INTO Pet VALUES (50, 50)");

  @RegisterExtension final Warnings warnings = new Warnings();

  @Entity(name = "Owner")
  static class Owner {
    @Id Long id;
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    Long ownerId;
  }

  private Fixture withOlderPetOnNewOwner() {
    Fixture fixture = unit.persister().fixture();
    unit.sql("UPDATE Pet SET ownerId = " + fixture.create(Owner.class).id);
    return fixture;
  }

  @Test
  void aLaterCallReadsAgain() {
    unit.jdbc().failMetadata(new SQLException("permission denied", "42501"));
    unit.persister().remove(unit.em().find(Owner.class, 60L));
    unit.jdbc().failMetadata(null);

    assertThatThrownBy(withOlderPetOnNewOwner()::close).isInstanceOf(RemoveBlockedException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"57014", "HYT00", "70100", "53200"})
  void aTimeOutEndsTheCall(String state) {
    unit.jdbc().failMetadata(new SQLException("cancelled", state));
    assertThatThrownBy(() -> unit.persister().remove(unit.em().find(Owner.class, 50L)))
        .hasMessageContaining("while TestGraph read its schema");
    assertThat(unit.count("Pet")).isOne();
  }

  @Test
  void aFixtureThatCannotReadTheKeysLosesNoRowToThem() {
    unit.jdbc().failMetadata(new SQLException("permission denied", "42501"));
    Fixture fixture = withOlderPetOnNewOwner();

    assertThatThrownBy(fixture::close).hasMessageContaining("could not read all foreign keys");
    assertThat(unit.count("Pet")).isOne();

    unit.sql("UPDATE Pet SET ownerId = 50");
    fixture.close();
    assertThat(unit.count("Owner")).isEqualTo(2);
  }

  @Test
  void aRefusedCheckpointLeavesTheTransactionFreeToCommit() {
    unit.with("testgraph.max-entities", "2");
    assertThat(unit.refused(unit.persister()::checkpoint)).hasMessageContaining("max-entities");
  }
}
