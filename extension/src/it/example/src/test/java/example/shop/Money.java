package example.shop;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Converter;

/** A type of the application's own, which a converter stores. */
public record Money(long cents) {
  static Money euros(long euros) {
    return new Money(100 * euros);
  }

  @Converter
  public static class InCents implements AttributeConverter<Money, Long> {
    @Override
    public Long convertToDatabaseColumn(Money money) {
      return money == null ? null : money.cents();
    }

    @Override
    public Money convertToEntityAttribute(Long cents) {
      return cents == null ? null : new Money(cents);
    }
  }
}
