@echo off
rem Starts Sunder on Windows with the Java of JAVA_HOME, or else of the PATH. This script has not been tested.
rem   SUNDER_HEAP=8g        the most memory to use; by default three quarters of the machine's
rem   SUNDER_JAVA_OPTS=...  further flags for Java, after those of lib\jvm.options
setlocal
set "lib=%~dp0..\lib"

set "java=%JAVA_HOME%\bin\java.exe"
if exist "%java%" goto found
set "java=java.exe"
where /q java.exe && goto found
>&2 echo sunder: Java was not found; install Java 17 or later, or set JAVA_HOME.
exit /b 1

:found
set "heap="
if defined SUNDER_HEAP set "heap=-Xmx%SUNDER_HEAP%"
rem Java refuses to start with two garbage collectors, so the simplest gives way to the user's own.
set "collector=-XX:+UseSerialGC"
set | findstr /r /c:"^[A-Z_]*JAVA[A-Z_]*OPT[IONS]*=.*-XX:+Use[A-Za-z1]*GC" >nul && set "collector="
"%java%" "@%lib%\jvm.options" %collector% %heap% %SUNDER_JAVA_OPTS% -jar "%lib%\sunder-cli.jar" %*
exit /b %ERRORLEVEL%
