package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.sql.Types;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Plain attributes under foreign keys, whose converters write one of their values as NULL. */
class WrittenAsNullTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(WrittenAsNullTest.class)
          .then(
              "ALTER TABLE Parcel ADD FOREIGN KEY (depot) REFERENCES Depot (id)",
              "CREATE TABLE Speeds (name VARCHAR(255) NOT NULL PRIMARY KEY)",
              "ALTER TABLE Tariff ADD FOREIGN KEY (speed) REFERENCES Speeds (name)");

  enum Speed {
    NONE,
    SLOW,
    FAST
  }

  @Converter
  public static class NoneAsNull implements AttributeConverter<Speed, String> {
    @Override
    public String convertToDatabaseColumn(Speed speed) {
      return speed == null || speed == Speed.NONE ? null : speed.name();
    }

    @Override
    public Speed convertToEntityAttribute(String name) {
      return name == null ? Speed.NONE : Speed.valueOf(name);
    }
  }

  @Converter
  public static class MinusAsNull implements AttributeConverter<Integer, Integer> {
    @Override
    public Integer convertToDatabaseColumn(Integer id) {
      return id == null || id < 0 ? null : id;
    }

    @Override
    public Integer convertToEntityAttribute(Integer id) {
      return id == null ? -1 : id;
    }
  }

  @Entity(name = "Depot")
  static class Depot {
    @Id int id;
  }

  @Entity(name = "Parcel")
  static class Parcel {
    @Id int id;

    @Convert(converter = MinusAsNull.class)
    Integer depot = -1;
  }

  @Entity(name = "Tariff")
  static class Tariff {
    @Id int id;

    @Column(nullable = false)
    @Convert(converter = NoneAsNull.class)
    Speed speed;
  }

  @Test
  void suchAValueNamesNoRow() {
    Depot depot = new Depot();
    set(depot, "id", Types.INTEGER); // what a statement is given to set a NULL
    Parcel parcel = new Parcel();
    set(parcel, "id", 1);
    unit.persister().persist(depot);
    unit.persister().persist(parcel);

    unit.persister().purge(depot);

    assertThat(parcel.depot).isEqualTo(-1);
    assertThat(unit.rows("SELECT id, depot FROM Parcel")).containsExactly("1 null");
  }

  @Test
  void createLooksUpTheOtherValues() {
    unit.sql("INSERT INTO Speeds VALUES ('FAST')");

    unit.persister().create(Tariff.class);

    assertThat(unit.rows("SELECT speed FROM Tariff")).containsExactly("FAST");
  }
}
