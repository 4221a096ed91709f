package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** A checkpoint does not let a cascade that no association maps take an older row. */
class DatabaseCascadesTest {
  @Entity(name = "Shop")
  static class Shop {
    @Id Long id;
  }

  @Entity(name = "Item")
  static class Item {
    @Id Long id;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ON DELETE CASCADE"})
  void anOlderRowBehindAnUnmappedTableBlocksAndANewerOneGoes(String rule) {
    try (Unit unit =
        new Unit(DatabaseCascadesTest.class)
            .migrated(
                "CREATE TABLE Shop (id BIGINT PRIMARY KEY)",
                "CREATE TABLE Shelf (id BIGINT PRIMARY KEY, shop_id BIGINT, FOREIGN KEY (shop_id) REFERENCES Shop (id)%s)"
                    .formatted(rule),
                "CREATE TABLE Item (id BIGINT PRIMARY KEY, shelf_id BIGINT, FOREIGN KEY (shelf_id)"
                    + " REFERENCES Shelf (id) ON DELETE CASCADE)")) {
      unit.sql("INSERT INTO Item (id) VALUES (1)");
      Map<String, List<String>> before = unit.database().dump();
      Fixture fixture = unit.persister().checkpoint();
      unit.sql(
          "INSERT INTO Shop (id) VALUES (1)",
          "INSERT INTO Shelf (id, shop_id) VALUES (1, 1)",
          "INSERT INTO Item (id) VALUES (2)",
          "UPDATE Item SET shelf_id = 1");

      assertThat(unit.refused(fixture::close))
          .hasMessageContainingAll("ON DELETE CASCADE", "before the fixture");

      unit.sql("UPDATE Item SET shelf_id = NULL WHERE id = 1");
      fixture.close();
      assertThat(unit.database().dump()).isEqualTo(before);
    }
  }
}
