<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>testgraph-arquillian-example</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency><groupId>org.testgraph</groupId><artifactId>testgraph</artifactId><version>0.1.0-SNAPSHOT</version></dependency>
    <dependency>
      <groupId>jakarta.platform</groupId><artifactId>jakarta.jakartaee-api</artifactId>
      <version>10.0.0</version><scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jboss.arquillian.junit5</groupId><artifactId>arquillian-junit5-container</artifactId>
      <version>1.9.1.Final</version><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>ee.omnifish.arquillian</groupId><artifactId>arquillian-glassfish-server-managed</artifactId>
      <version>2.1.0</version><scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <systemPropertyVariables>
            <glassfish.home>${project.build.directory}/glassfish7</glassfish.home>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <goals><goal>unpack</goal></goals>
            <configuration>
              <artifact>org.glassfish.main.distributions:glassfish:7.0.21:zip</artifact>
              <outputDirectory>target</outputDirectory>
              <overWriteReleases>true</overWriteReleases>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Keeps the server to this machine and from a deadlock at its start, and gives its default data source an embedded database. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>process-test-resources</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <replace file="target/glassfish7/glassfish/domains/domain1/config/domain.xml">
                  <replacefilter token="0.0.0.0" value="127.0.0.1"/>
                  <replacefilter token="network-listener port=" value='network-listener address="127.0.0.1" port='/>
                  <replacefilter token="jmx-connector auth" value='jmx-connector enabled="false" auth'/>
                  <replacefilter token="&lt;admin-service auth" value='&lt;jms-service default-jms-host="jms" type="EMBEDDED">
                      &lt;jms-host name="jms" host="127.0.0.1"/>&lt;/jms-service>&lt;admin-service auth'/>
                  <replacefilter token="&lt;/java-config>" value="&lt;jvm-options>-Dorg.glassfish.startupThreadPolicy=USE_NO_THREADS&lt;/jvm-options>&lt;/java-config>"/>
                  <replacefilter token='pool-name="DerbyPool"' value='pool-name="__TimerPool"'/>
                </replace>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <!-- Only for the build of TestGraph itself. -->
  <profiles>
    <profile>
      <id>lint</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <failOnWarning>true</failOnWarning>
              <showWarnings>true</showWarnings>
              <compilerArgs>
                <arg>-Xlint:rawtypes,unchecked,cast,static</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-Xplugin:ErrorProne</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId><artifactId>error_prone_core</artifactId><version>2.42.0</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
