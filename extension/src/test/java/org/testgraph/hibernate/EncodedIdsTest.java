package org.testgraph.hibernate;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.ManyToOne;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.hibernate.annotations.JdbcType;
import org.hibernate.annotations.Type;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.EncodedIdCases;
import org.testgraph.testing.Unit;

class EncodedIdsTest extends EncodedIdCases {
  @RegisterExtension static final Unit unit = new Unit(EncodedIdsTest.class);

  @Entity(name = "ByJdbcType")
  static class ByJdbcType {
    String name;

    @Id
    @JdbcType(OwnTypes.Shifted.class)
    Long id;
  }

  @Entity(name = "ByUserType")
  static class ByUserType {
    String name;

    @Id
    @Type(OwnTypes.ShiftedText.class)
    Long id;
  }

  static class Pair implements Serializable {
    private static final long serialVersionUID = 1L;

    @JdbcType(OwnTypes.Shifted.class)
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
    @JdbcType(OwnTypes.Shifted.class)
    Long id;

    @Id int part = 7;
  }

  @Entity(name = "Mention")
  static class Mention {
    String name;

    @Id long id;
    @ManyToOne ByJdbcType byJdbcType;
    @ManyToOne ByUserType byUserType;
    @ManyToOne InPair inPair;
  }

  EncodedIdsTest() {
    super(unit, Mention::new);
  }

  static List<Kind> kinds() {
    return List.of(
        new Kind(ByJdbcType::new, "byJdbcType"),
        new Kind(ByUserType::new, "byUserType"),
        new Kind(InPair::new, "inPair"));
  }
}
