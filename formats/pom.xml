<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.sunder</groupId>
    <artifactId>sunder-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sunder-formats</artifactId>
  <name>Sunder formats</name>
  <description>Audio, filter and label files.</description>

  <dependencies>
    <dependency>
      <groupId>io.sunder</groupId>
      <artifactId>sunder-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- HDF5, for SOFA and MAT 7.3; loaded only for those. -->
    <dependency>
      <groupId>io.jhdf</groupId>
      <artifactId>jhdf</artifactId>
      <version>0.13.0</version>
    </dependency>
    <!-- jHDF's own needs, which module-info.java must name for it. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.18</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-lang3</artifactId>
      <version>3.20.0</version>
    </dependency>
    <dependency>
      <groupId>com.ning</groupId>
      <artifactId>compress-lzf</artifactId>
      <version>1.2.0</version>
    </dependency>
  </dependencies>
</project>
