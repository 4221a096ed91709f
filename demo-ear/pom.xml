<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.testgraph</groupId>
    <artifactId>testgraph-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>testgraph-demo-parent</artifactId>
  <packaging>pom</packaging>
  <name>TestGraph demo</name>

  <modules>
    <module>domain</module>
    <module>ejb</module>
    <module>web</module>
    <module>ear</module>
    <module>server</module>
  </modules>
</project>
