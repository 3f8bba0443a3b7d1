@"%~dp0kiryoku.cmd" --style classic
