@"%~dp0kiryoku.cmd" --style council
