<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.sunder</groupId>
    <artifactId>sunder-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sunder-core</artifactId>
  <name>Sunder core</name>
  <description>Separation, filter estimation, room simulation and scoring, with no file formats.</description>

  <dependencies>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <!-- A run of its own, without -Werror: javac always warns of an incubating module. -->
          <execution>
            <id>vector-kernel</id>
            <phase>process-classes</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <compileSourceRoots>
                <compileSourceRoot>${project.basedir}/src/main/java-vector</compileSourceRoot>
              </compileSourceRoots>
              <useIncrementalCompilation>false</useIncrementalCompilation>
              <release combine.self="override"/>
              <source>17</source>
              <target>17</target>
              <showWarnings>false</showWarnings>
              <compilerArgs>
                <arg>--add-modules=jdk.incubator.vector</arg>
                <arg>--add-reads=io.sunder.core=jdk.incubator.vector</arg>
                <arg>--module-path=${settings.localRepository}/org/jspecify/jspecify/1.0.1/jspecify-1.0.1.jar</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
