<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
             xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_0.xsd"
             version="3.0">
  <persistence-unit name="shop">
    <class>example.shop.Country</class>
    <class>example.shop.Customer</class>
    <class>example.shop.Invoice</class>
    <class>example.shop.Line</class>
    <class>example.shop.Money$InCents</class>
    <class>example.shop.Payment</class>
    <class>example.shop.Product</class>
    <class>example.shop.Review</class>
    <properties>
      <property name="jakarta.persistence.jdbc.url" value="${database}"/>
      <property name="jakarta.persistence.schema-generation.database.action" value="drop-and-create"/>
    </properties>
  </persistence-unit>
</persistence>
