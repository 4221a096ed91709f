package org.testgraph.eclipselink;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.EncodedIdCases;
import org.testgraph.testing.Unit;

class EncodedIdsTest extends EncodedIdCases {
  @RegisterExtension static final Unit unit = new Unit(EncodedIdsTest.class);

  @Converter
  public static class Shifted implements AttributeConverter<Long, Long> {
    @Override
    public Long convertToDatabaseColumn(Long value) {
      return value == null ? null : (Long) (value + 1);
    }

    @Override
    public Long convertToEntityAttribute(Long value) {
      return value == null ? null : (Long) (value - 1);
    }
  }

  @Converter
  public static class ShiftedText implements AttributeConverter<Long, String> {
    @Override
    public String convertToDatabaseColumn(Long value) {
      return value == null ? null : "" + (value + 1);
    }

    @Override
    public Long convertToEntityAttribute(String value) {
      return value == null ? null : (Long) (Long.parseLong(value) - 1);
    }
  }

  @Entity(name = "AsNumber")
  static class AsNumber {
    String name;

    @Id
    @Convert(converter = Shifted.class)
    Long id;
  }

  @Entity(name = "AsText")
  static class AsText {
    String name;

    @Id
    @Convert(converter = ShiftedText.class)
    Long id;
  }

  static class Pair implements Serializable {
    private static final long serialVersionUID = 1L;

    Long id;

    int part;

    @Override
    public boolean equals(Object other) {
      return other instanceof Pair pair && id.equals(pair.id) && part == pair.part;
    }

    @Override
    public int hashCode() {
      return Objects.hash(id, part);
    }
  }

  @Entity(name = "InPair")
  @IdClass(Pair.class)
  static class InPair {
    String name;

    @Id
    @Convert(converter = Shifted.class)
    Long id;

    @Id int part = 7;
  }

  @Entity(name = "Mention")
  static class Mention {
    String name;

    @Id long id;
    @ManyToOne AsNumber asNumber;
    @ManyToOne AsText asText;

    @ManyToOne
    @JoinColumn(name = "inPair_id", referencedColumnName = "id")
    @JoinColumn(name = "inPair_part", referencedColumnName = "part")
    InPair inPair;
  }

  EncodedIdsTest() {
    super(unit, Mention::new);
  }

  static List<Kind> kinds() {
    return List.of(
        new Kind(AsNumber::new, "asNumber"),
        new Kind(AsText::new, "asText"),
        new Kind(InPair::new, "inPair"));
  }
}
