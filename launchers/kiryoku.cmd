@node "%~dp0..\dist\cli\main.js" engine %*
