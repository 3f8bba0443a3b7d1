@"%~dp0kiryoku.cmd" --style close
