<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.testgraph</groupId>
    <artifactId>testgraph-demo-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>testgraph-demo-web</artifactId>
  <packaging>war</packaging>
  <name>TestGraph demo: page and JSON API</name>

  <dependencies>
    <dependency><groupId>jakarta.platform</groupId><artifactId>jakarta.jakartaee-api</artifactId></dependency>
    <dependency><groupId>org.testgraph</groupId><artifactId>testgraph</artifactId><scope>provided</scope></dependency>
    <dependency>
      <groupId>org.testgraph</groupId><artifactId>testgraph-demo-domain</artifactId>
      <version>${project.version}</version><scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.testgraph</groupId><artifactId>testgraph-demo-ejb</artifactId>
      <version>${project.version}</version><scope>provided</scope>
    </dependency>
  </dependencies>
</project>
